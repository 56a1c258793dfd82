;; expect: error
(throw b 2)
