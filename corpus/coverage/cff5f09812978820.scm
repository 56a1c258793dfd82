;; expect: error
;; output: "(bf 3 - 2)"
(letrec ((p (new-prompt)))
  ((lambda (p)
     (let ((q (new-prompt)))
       (push-prompt p
         (let ((u (push-prompt q
                    (let* ((y "f"))
                      ((lambda (y) y)
                       (string-append (take-subcont q
                                        (push-prompt q (lambda (y) y)))
                                      y))))))
           (string-append (push-prompt q (push-subcont u "g"))
                          (string-append
                           (let ((u "e")
                                 (q (push-prompt q (push-subcont u "b")))
                                 (x2 5)
                                 (y2 '("a"))
                                 (z2 "go ")
                                 (u2 "h"))
                             (string-append
                              (* 7
                                 (list '()
                                       "e"
                                       (let ((p0 (new-prompt)))
                                         (push-prompt p0
                                           (take-subcont p0
                                             (lambda (k1)
                                               (push-prompt (begin
                                                            (display
                                                            (list q 3 "-" 2))
                                                            p0)
                                                 (push-subcont k1
                                                   (push-delim-subcont k1
                                                     '())))))))))
                              (string-append
                               (string-append
                                z2
                                (take-subcont q (lambda (y) x2)))
                               (take-subcont p
                                 (lambda (z2) (push-delim-subcont z2 u2))))))
                           "d"))))))
   (new-prompt)))
