;; expect: error
(letrec ((p0 (let ((r (new-prompt))) (push-prompt r (new-prompt)))))
  (- 6
     (- (- 3
           ((lambda (p2)
              (push-prompt p2
                (- (+ (+ 7 7 4) 3)
                   (abort-to (push-prompt (try a p0 (lambda (w) w))
                               (take-subcont p0
                                 (lambda (c)
                                   (push-subcont c
                                     (- 4
                                        (let* ((p1 (new-prompt)))
                                          (new-prompt)))))))
                     (sub1 1)))))
            (let ((a ((lambda (p0)
                        (push-prompt p0
                          (take-subcont p0
                            (lambda (k1)
                              (push-delim-subcont k1 (new-prompt))))))
                      (new-prompt))))
              (push-prompt a (push-prompt a (new-prompt))))))
        9)))
