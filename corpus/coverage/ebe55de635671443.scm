;; expect: error
;; output: "1"
(let ((a (new-prompt)))
  (push-prompt a
    ((control0 k0 (letrec ((x1 (reset0 (k0 9)))) (+ (* 3 (prompt0 (k0 1))) x1)))
     (let ((r (new-prompt)))
       (push-prompt r
         (if (push-prompt a
               (if (begin
                     (display 1)
                     (reset0
                       (- (prompt0
                            (take-subcont a
                              (lambda (c)
                                (push-delim-subcont c
                                  (push-delim-subcont c
                                    (prompt0 (shift0 b 0)))))))
                          a)))
                   1))
             6
             a))))))
