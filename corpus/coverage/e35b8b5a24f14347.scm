;; expect: 0
((try a
   (throw a
     (letrec ((l0 (lambda (n1)
                    (if (zero? n1)
                        (throw a
                          (- (try c (throw c 8) (throw a 3))
                             (add1 (- (sub1 4) (+ 5 3)))))
                        (- n1 (- n1 (l0 (sub1 n1))))))))
       (l0 8)))
   (lambda (x0) (lambda (x1) (if (eq? 'h 'f) (- x0 x1) (- x1 x0)))))
 3)
