;; expect: error
(abort-to 0 (* 0 7))
