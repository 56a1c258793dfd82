;; expect: error
(let ((my-+ -) (my-shift 3) (x 1))
  (let ((x (my-+ x my-shift))
        (y (- (let ((p (new-prompt)))
                (push-prompt p
                  ((lambda (p0)
                     (push-prompt p0
                       (take-subcont p
                         (lambda (c)
                           (push-delim-subcont c
                             (push-delim-subcont c
                               (abort-to (let ((p0 (new-prompt)))
                                           (push-prompt p0
                                             (take-subcont p0
                                               (lambda (k1)
                                                 (push-prompt p0
                                                   (push-subcont p0 #f))))))
                                 1)))))))
                   (new-prompt)))
                (abort-to p "f"))
              1)))
    (list x y)))
