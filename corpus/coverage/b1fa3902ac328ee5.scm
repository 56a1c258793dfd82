;; expect: -652689
;; output: "\n5097(1 7)"
(newline)
(display 50)
(display 9)
(void)
(display 7)
(let ()
  (define (l0 n1)
    (if (zero? n1)
        (begin
          (display (map (let l2 ((n3 4))
                          (cond ((zero? n3)
                                 (lambda (x5)
                                   (* 3 (+ x5 5 (sub1 n3) (sub1 n3)))))
                                (else
                                 (shift k5
                                   ((lambda (k6)
                                      (- (+ (* 3
                                               (+ (* 3
                                                     (- (k5 sub1)
                                                        ((l2 (sub1 n3)) 90)))
                                                  (- (car k6) ((cdr k6) -4))))
                                            (shift k7 (k7 (sub1 n3))))
                                         ((cdr k6) (car k6))))
                                    (reset
                                      5
                                      (+ (sub1 n3)
                                         3
                                         (sub1 n3)
                                         (shift k6 (cons (sub1 n3) k6))
                                         (sub1 n3)
                                         (sub1 n3)
                                         (sub1 n3))))))))
                        '(2 8)))
          7)
        (add1 (- n1 (add1 (- (add1 (- n1 (- (add1 (l0 (sub1 n1))) n1))) n1))))))
  (l0 12))
