;; expect: error
(abort-to (abort-to 12 5) 5)
