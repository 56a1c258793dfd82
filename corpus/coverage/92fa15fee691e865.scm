;; expect: error
(reset0 (abort-to (reset0 (abort-to 0 5)) 5))
