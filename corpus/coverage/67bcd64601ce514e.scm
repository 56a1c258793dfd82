;; expect: 5
;; output: "3"
(let/cc k1
  (let ((v21 ((lambda (x2)
                (let/cc k3
                  (let ((v4 (display 3)))
                    (k3 (lambda (x5)
                          (let/cc k6 (let ((v7 (x2 x5))) (k1 (x2 x5)))))))))
              (lambda (x8)
                (let/cc k9
                  (let ((v10 (add1 x8)))
                    (let ((v19 ((lambda (x11)
                                  (let/cc k12
                                    (let ((v15
                                           ((lambda (x13)
                                              (let/cc k14 (k9 (add1 x13))))
                                            x11)))
                                      (let ((v16 (- v15 v15)))
                                        (k1 ((lambda (x17)
                                               (let/cc k18 (k18 (add1 8))))
                                             6))))))
                                x8)))
                      (let ((v20 (v19 v10))) (k1 x8)))))))))
    (k1 ((lambda (x22)
           (let/cc k23
             (let ((v24 (v21 4)))
               (let ((v25 -10)) (let ((v26 v24)) (k1 v24))))))
         (lambda (x27)
           (let/cc k28
             (let ((v32 (lambda (x29)
                          (let/cc k30 (let ((v31 (v21 6))) (k28 x27))))))
               (k28 ((lambda (x33) (let/cc k34 (k1 (x33 x27)))) v21)))))))))
