;; expect: 9
;; output: "7"
(let/cc k1
  (let ((v2 (display 7)))
    (let ((v16 ((lambda (x3) (let/cc k4 (k4 x3)))
                (lambda (x5)
                  (let/cc k6
                    (let ((v7 x5))
                      (let ((v13 #f))
                        (k6 ((lambda (x14)
                               (begin (set! x14 (let/cc k15 (k6 9))) v13))
                             x5)))))))))
      (let ((v17 (v16 0)))
        (let ((v20 ((lambda (x18) (let/cc k19 (k19 ((lambda (w) v16) k1))))
                    v17)))
          (let ((v21 (v16 v17))) (let ((v22 5)) (k1 (v16 8)))))))))
