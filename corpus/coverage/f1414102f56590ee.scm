;; expect: 6
(try a
  (add1 (throw a
          (throw a
            ((lambda (f0)
               (f0 (try b
                     (try b
                       ((lambda (x1) (throw b x1)) (throw b (add1 2)))
                       (lambda (x1) (add1 (add1 x1))))
                     (lambda (x1) ((lambda (_) x1) (throw a x1))))))
             (lambda (x0) (try c 5 (lambda (x1) x1)))))))
  (lambda (x0)
    (add1 ((lambda (x1)
             (((lambda (x2) (lambda (x3) x2))
               (try a (throw a x0) (lambda (x2) x2)))
              x1))
           (add1 (try b ((lambda (_) (throw b x0)) x0) (lambda (x0) 7)))))))
