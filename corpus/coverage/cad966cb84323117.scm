;; expect: (9 5 -8 -19 2 -8 -19 9 5 -8 -19)
;; output: "(9)(62 6 8)(1 6 6 8)(3)(2 6 8)(8)(7 1)"
(define p0 (new-prompt))
(letrec ((p1 (new-prompt)))
  (let* ((p2 (new-prompt)))
    (let ((k3 (push-prompt p2
                (let ((x3 (begin
                            (display (take-subcont p2 (lambda (k) k)))
                            (take-subcont p2 (lambda (k) k))))
                      (x4 (begin
                            (for-each (lambda (x3)
                                        (display
                                         (append
                                          (take-subcont p2 (lambda (k) k))
                                          x3)))
                                      '((6 8) ()))
                            '(-8 -19))))
                  (append x3 x4)))))
      (let* ((k4 (push-prompt p2 (push-subcont k3 '(9)))))
        (let* ((k5 (push-delim-subcont k4 '(9 5))))
          ((lambda (k6)
             (append (push-prompt p2
                       (push-subcont (push-delim-subcont k5 '(1 6)) '(3)))
                     (append (push-delim-subcont (push-delim-subcont (push-prompt p2
                                                            (push-subcont k4
                                                            '(2)))
                                                   '(2))
                               '(8))
                             (push-prompt p2 (push-subcont k6 '(7 1))))))
           (push-prompt p2 (push-subcont k5 '(62)))))))))
