;; expect: error
(reset
  (let l0 ((n1 29))
    (if (zero? n1)
        (shift k2
          (let ((k3 (reset
                      (- (let ()
                           (define (f3 x3)
                             (shift k4 (k4 (shift k5 (- (k5 x3) (k5 x3))))))
                           (- 39 (- (shift k4 (list k4)) (reset (f3 6)))))))))
            (+ (* 3 n1)
               (let* ((f4 (lambda (x4 x5)
                            (- (- x5 (begin (display x4) x5))
                               (begin (set! x5 (+ (* 3 8) x5)) 4)))))
                 (reset
                   (f4 (quotient (k2 (add1 9)))
                       (- (begin (for-each (lambda (f5) (display (f5 8))) k3) 9)
                          (begin
                            (for-each (lambda (f5) (display (f5 4))) k3)
                            96))))))))
        (- n1
           (- (- n1 (- n1 (add1 (add1 (add1 (add1 (l0 (sub1 n1)))))))) n1)))))
