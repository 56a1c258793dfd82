;; expect: (8 9)
(let/cc k0
  (k0 (let l1 ((n2 32))
        (if (zero? n2)
            (k0 (call/cc (lambda (k3)
                           (cons '(9)
                                 (k3 (let/cc k4
                                       (call/cc
                                        (lambda (k5)
                                          (cons (k4 '(8 9)) (k5 73))))))))))
            (cons n2 (cons n2 (cons n2 (l1 (sub1 n2)))))))))
