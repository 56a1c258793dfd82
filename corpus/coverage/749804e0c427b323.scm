;; expect: error
((call/cc (lambda (a)
            (call/cc (lambda (b)
                       (let/cc k0
                         (k0 (let ()
                               (define (f1)
                                 (k0 (- 2
                                        9
                                        (let ((f1 (lambda (x1) (+ 5 x1 x1 x1))))
                                          (k0 ((lambda (x2) (display x2) 62)
                                               (f1 9))))
                                        7
                                        6
                                        3
                                        2
                                        83
                                        6)))
                               (let ()
                                 (define (f2 x2 x3 x4 x5 x6 x7 x8 x9)
                                   (begin
                                     (display
                                      (+ (* 3 x6)
                                         (- (k0 x7) (begin (display x4) x9))))
                                     'f))
                                 (letrec ((l3 (lambda (n4)
                                                (if (zero? n4)
                                                    (letrec ((s5 1))
                                                      (- (+ (* 3
                                                            (k0 (begin
                                                            (set! s5 (- s5 s5))
                                                            -19)))
                                                            (- (f1)
                                                            (begin
                                                            (display
                                                            (f2 s5
                                                            s5
                                                            (f1)
                                                            -14
                                                            s5
                                                            3
                                                            1
                                                            2))
                                                            s5)))
                                                         s5))
                                                    (add1
                                                     (- n4 (l3 (sub1 n4))))))))
                                   (l3 61))))))))))
 7)
