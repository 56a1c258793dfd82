;; expect: -2
(let/cc k1
  (let ((v8 ((lambda (x2)
               (let/cc k3
                 (let deep ((w 3))
                   (if (zero? w)
                       (k1 (k1 ((lambda (x6) (let/cc k7 (k7 (- 7 x2)))) x2)))
                       (car (list (deep (- w 1))))))))
             9)))
    (let ((v9 (v8 7))) (let ((v10 v9)) (let ((v11 (v8 v9))) (k1 v11))))))
