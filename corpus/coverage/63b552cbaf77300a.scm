;; expect: (#f #t -1)
(let ((f (lambda () (new-prompt))))
  (let* ((x (f)))
    (push-prompt x
      (cons #f
            (let ((x (f)))
              (push-prompt x
                (list #t
                      (let ((x (f)))
                        (push-prompt x
                          (let g ((u 19))
                            (if (zero? u)
                                (abort-to x (sub1 u))
                                (list (sub1 u) (g (sub1 u)) 0))))))))))))
