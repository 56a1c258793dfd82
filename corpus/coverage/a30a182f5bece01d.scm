;; expect: (27 27 26 26 25 25 24 24 23 23 22 22 21 21 20 20 19 19 18 18 17 17 16 16 15 15 14 14 13 13 12 12 11 11 10 10 9 9 8 8 7 7 6 6 5 5 4 4 3 3 2 2 1 1 4 -53 #<procedure> 8 4 4)
;; output: "()"
(let ((x 0))
  (let ((f (lambda (y)
             (call/cc (lambda (k)
                        (let ((z x))
                          (set! x (lambda (y) (set! x z) (k y)))
                          (let ((z (y 0))) (x z))))))))
    (let ((x (lambda (w)
               (call/cc (lambda (j)
                          (let ((j (w (lambda (w) (f (lambda (f) (j w)))))))
                            (x j)))))))
      (f (lambda (u2)
           (letrec ((v2 reverse))
             (append (f (lambda (u2)
                          (define (h u2)
                            (if (zero? u2)
                                (cons 4
                                      (cons
                                       (- 9
                                          (begin
                                            (display
                                             (x (lambda (u2)
                                                  (let/cc k0
                                                    (begin
                                                      (set! v2 u2)
                                                      (u2 '()))))))
                                            62))
                                       '()))
                                (cons u2 (cons u2 (h (sub1 u2))))))
                          (h 27)))
                     (append (list x 8) '(4 4)))))))))
