;; expect: 32
;; output: "(8 #<void>)"
(letrec ((p0 (new-prompt)))
  (define p1 (new-prompt))
  (letrec ((p2 (new-prompt)))
    (try b
      (throw b
        (list "e"
              (list (map (lambda (x3)
                           (+ 8
                              (letrec ((s4 x3))
                                (- (let ((s5 6))
                                     (+ (* 3
                                           (let ()
                                             (define (l6 n7)
                                               (if (zero? n7)
                                                   (push-prompt p1
                                                     (take-subcont p1
                                                       (begin
                                                         (throw b
                                                           (list 8 (void)))
                                                         (lambda (k9)
                                                           (push-delim-subcont k9
                                                            5)))))
                                                   (letrec ((s9 3))
                                                     (+ (* 3
                                                           (+ (* 3
                                                            (- (- (- (begin
                                                            (set! s4
                                                            (+ (* 3 x3) s4))
                                                            x3)
                                                            (begin
                                                            (set! s5 (- 8 s5))
                                                            4))
                                                            (l6 (sub1 n7)))
                                                            x3))
                                                            (begin
                                                            (set! x3
                                                            (- x3
                                                            (begin
                                                            (set! s9 (- s9 s5))
                                                            1)))
                                                            s9)))
                                                        s9))))
                                             (l6 4)))
                                        s5))
                                   s4))))
                         '(5 1)))
              7))
      (lambda (x3) (* 2 (* (begin (display x3) 8) 2))))))
