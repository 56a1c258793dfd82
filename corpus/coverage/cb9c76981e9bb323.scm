;; expect: error
(let/cc k1
  (k1 ((lambda (x2)
         (let/cc k3
           (let ((v14 ((lambda (x4)
                         (let/cc k5
                           (let ((v8 ((add1
                                       (add1
                                        (call/cc
                                         (lambda (k4)
                                           (k4 (((lambda (x5)
                                                   (lambda (x6)
                                                     (call/cc
                                                      (lambda (k7)
                                                        ((lambda (x8)
                                                           ((lambda (_) (k7 x6))
                                                            x8))
                                                         (let/cc k8
                                                           ((lambda (x9) x9)
                                                            (let/cc k9
                                                            (k9 (add1
                                                            9))))))))))
                                                 (call/cc
                                                  (lambda (k5) (k5 x4))))
                                                (add1
                                                 (call/cc
                                                  (lambda (k5) (k5 2))))))))))
                                      x4)))
                             (let ((v9 (v8 x2)))
                               (k5 ((lambda (x10)
                                      (let/cc k11
                                        (k3 ((lambda (x12)
                                               (let/cc k13 (k13 x2)))
                                             0))))
                                    0))))))
                       6)))
             (let ((v15 (v14 x2)))
               (let ((v18 ((lambda (x16) (let/cc k17 (k17 5))) 6)))
                 (k3 (add1 v18)))))))
       6)))
