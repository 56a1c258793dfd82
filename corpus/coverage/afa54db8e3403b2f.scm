;; expect: error
(let* ((p0 (new-prompt)))
  (- 3
     (+ 8
        9
        (let ((x1 (cons (push-prompt p0 (- 3 8 (abort-to p0 (- -2))))
                        (letrec ((p1 (new-prompt)))
                          (let ((p0 (new-prompt)))
                            (push-prompt (push-prompt p1
                                           (abort-to p1
                                             (lambda (x2) (display x2) -7)))
                              (abort-to p0 (list (list (void))))))))))
          ((cdr x1) (list (car x1))))
        5)))
