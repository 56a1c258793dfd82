;; expect: ((0) #t)
(let/cc k0
  (k0 (let ((x1 (cons (list 0) (list #t))))
        (let l2 ((n3 8))
          (if (zero? n3)
              (k0 (and 1 (cond ((and (k0 x1) #t) (list x1 x1)) (else #t))))
              (list (cons n3 (list (cons n3 (list (l2 (sub1 n3))))))))))))
