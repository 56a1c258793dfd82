;; expect: d
(let* ((p0 (new-prompt)))
  (let ((p1 (new-prompt)))
    (define p2 (new-prompt))
    (push-prompt p0
      (push-prompt p0
        (list (begin
                (push-prompt p1
                  (cons (push-prompt p2
                          (cons (letrec ((p3 (new-prompt)))
                                  (push-prompt p3
                                    (list
                                     (push-prompt p2
                                       (push-prompt p2
                                         (display
                                          (let ((x4 #f))
                                            (list
                                             (abort-to p0 'd)
                                             (car (list x4 p1)))))
                                         9))
                                     (abort-to p0
                                       (list
                                        (push-prompt p1 (list 'c))
                                        (push-prompt p2 (abort-to p2 #f))
                                        (list '(6) 8))))))
                                '(6 3 8)))
                        2))
                0)
              5)))))
