;; expect: 6
;; output: "8"
(define (f0) (new-prompt))
(let* ((p1 (f0)))
  (try a
    (let l2 ((n3 23))
      (if (zero? n3)
          (let ()
            (define c4 '())
            (+ (* 3
                  (push-prompt p1
                    (- 2
                       (- (- 4
                             (take-subcont p1
                               (lambda (k5)
                                 (set! c4 (cons k5 c4))
                                 (push-prompt p1 (push-subcont k5 3)))))
                          9))))
               (+ (* 3
                     (+ (* 3
                           (begin
                             (for-each (lambda (f5)
                                         (display (push-delim-subcont f5 1)))
                                       c4)
                             4))
                        (throw a 6)))
                  (begin
                    (for-each (lambda (f5) (display (push-delim-subcont f5 31)))
                              c4)
                    25))))
          (try b
            (add1 (- (- (add1 (add1 (add1 (l2 (sub1 n3))))) n3) n3))
            (lambda (x4) x4))))
    (let/cc k2 (k2 (lambda (x3) x3)))))
