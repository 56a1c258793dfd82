;; expect: (20 33 3)
((lambda (p0)
   (let ((p1 (new-prompt)))
     (push-prompt p0
       (let l2 ((n3 30))
         (cond ((zero? n3)
                (cons (- (+ 8 6) (if (or #f (or #f #f) #f) (- 7) (add1 6)))
                      (cons 74 (abort-to p0 (cons 20 '(33 3))))))
               (else
                (cons n3
                      (cons n3
                            (cons n3 (cons n3 (cons n3 (l2 (sub1 n3)))))))))))))
 (new-prompt))
