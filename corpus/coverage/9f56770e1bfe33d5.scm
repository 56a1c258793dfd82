;; expect: error
;; output: "#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>#<prompt>"
(define n 100)
(define p (new-prompt))
(define (down i)
  (if (down (down (zero? (take-subcont p
                           (letrec ((p0 (new-prompt)))
                             (push-prompt p0
                               (- 4
                                  (let ((p1 (new-prompt)))
                                    (push-prompt p1
                                      (- 7
                                         (push-prompt p1
                                           (define (l2 n3)
                                             (if (zero? n3)
                                                 (abort-to p0 (sub1 n3))
                                                 (push-prompt (let ((w p1))
                                                            (display w)
                                                            w)
                                                   ((lambda (x5) x5)
                                                    (l2 (sub1 n3))))))
                                           (l2 16))))))))))))
      4
      (add1 (down (sub1 i)))))
(push-prompt p (down n))
