;; expect: 6
(let/cc k1
  (let ((v8 ((lambda (x2)
               (let/cc k3
                 (let ((v4 x2))
                   (let ((v5 v4))
                     (k3 (lambda (x6) (let/cc k7 (k7 (add1 8)))))))))
             5)))
    (k1 6)))
