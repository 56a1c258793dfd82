;; expect: error
(take-subcont (begin (take-subcont 0 (* 3 4)) 0) (lambda (k1) #t))
