;; expect: error
(let ((k0 (reset
            (letrec ((l0 (lambda (n1) (again n1)))
                     (again (lambda (n1)
                              (if (zero? n1)
                                  (let ((f2 (lambda (f2)
                                              (list
                                               (+ (* (shift c (c 3)) (f2 3))
                                                  9)))))
                                    (+ (again (again (* 3 (shift k3 k3))))
                                       (begin (display (f2 (sub1 n1))) 7)))
                                  (- n1 (l0 (sub1 n1)))))))
              (l0 22)))))
  ((reset
     (let ((x1 ((lambda (x1 x2)
                  (reset
                    (+ (* 3 (k0 (shift k3 (k3 2)))) (- (- x2 (k0 x2)) (k0 8)))))
                4
                (add1 1))))
       (lambda (x2) (- x1 x2))))
   7))
