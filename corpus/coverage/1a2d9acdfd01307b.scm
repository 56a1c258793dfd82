;; expect: 6
;; output: "-448-447(29 29 29)"
(let ((p0 (new-prompt)))
  (let ((c1 '()))
    (- (push-prompt p0
         (define (l2 n3)
           (if (zero? n3)
               ((lambda (k4)
                  (reset0
                    (k4 (- (k4 4)
                           (take-subcont p0
                             (lambda (k5) (begin (set! c1 (cons k5 c1)) 8)))))))
                (prompt0 (+ 8 (push-prompt p0 (control0 k4 k4)))))
               (- (add1 (add1 (add1 (l2 (sub1 n3))))) n3)))
         (l2 33))
       (begin
         (display (map (let ((x2 (+ (* 3
                                       (begin
                                         (for-each
                                          (lambda (f2)
                                            (display (push-delim-subcont f2 6)))
                                          c1)
                                         9))
                                    (begin
                                      (for-each
                                       (lambda (f2)
                                         (display
                                          (push-prompt p0 (push-subcont f2 5))))
                                       c1)
                                      2))))
                         (lambda (x3) x2))
                       '("e" "f" "a")))
         2))))
