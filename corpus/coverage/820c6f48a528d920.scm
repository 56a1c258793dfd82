;; expect: error
(abort-to 0 5)
