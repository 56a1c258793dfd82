;; expect: 2
(let/cc k1
  (let ((v12 ((lambda (x2)
                (let/cc k3 (let ((v4 x2)) (let ((v5 (v4 0))) (k1 (x2 v5))))))
              (lambda (x6)
                (let/cc k7
                  (k1 ((lambda (x8)
                         (let/cc k9
                           (let ((v10 (add1 0)))
                             (let ((v11 (add1 v10))) (k7 v11)))))
                       x6)))))))
    (k1 (v12 8))))
