;; expect: error
(take-subcont 0 (zero? 5))
