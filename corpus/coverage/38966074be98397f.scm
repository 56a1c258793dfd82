;; expect: 2
(let/cc k0
  (k0 (k0 (add1 ((lambda (f1)
                   (f1 (lambda (x2)
                         (k0 (call/cc (lambda (k3)
                                        ((lambda (f4)
                                           (f4 (f4 ((lambda (_)
                                                      (add1
                                                       (add1
                                                        (f1 (lambda (x5) x5)))))
                                                    ((lambda (_) x2) (k0 2))))))
                                         (lambda (x4)
                                           (let/cc k5
                                             (k0 (k0 ((lambda (_) x4)
                                                      (k3 (add1 x2))))))))))))))
                 (lambda (f1)
                   (call/cc (lambda (k2)
                              (k2 (k0 (add1
                                       (k2 (k0 ((lambda (_)
                                                  (k0 (add1 (add1 50))))
                                                (k2 (f1 9))))))))))))))))
