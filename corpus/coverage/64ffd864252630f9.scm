;; expect: 2
(let/cc k1
  (let ((v2 (add1 4)))
    (let ((v3 (add1 v2)))
      (k1 ((lambda (x4)
             (let/cc k5
               (let ((v22 ((lambda (x6)
                             (let/cc k7
                               (let ((v8 (+ x6 1)))
                                 (let ((v9 (- 5 v8)))
                                   (let ((v18
                                          ((lambda (x10)
                                             (let/cc k11
                                               (let ((v14
                                                      ((lambda (x12)
                                                         (let/cc k13
                                                           (k13 (add1 v9))))
                                                       8)))
                                                 (k7 (lambda (x15)
                                                       (let/cc k16
                                                         (let ((v17 (+ 62 v14)))
                                                           (k16
                                                            (add1 v17)))))))))
                                           x6)))
                                     (let ((v19 (v18 v9)))
                                       (k7 ((lambda (x20)
                                              (let/cc k21 (k21 v18)))
                                            0))))))))
                           x4)))
                 (let ((v23 (v22 v3)))
                   (let ((v26 ((lambda (x24) (let/cc k25 (k5 2))) v22)))
                     (k5 (v26 0)))))))
           v3)))))
