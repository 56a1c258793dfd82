;; expect: error
(let* ((f0 (lambda () (new-prompt))))
  (let ((p1 (f0)))
    ((lambda (p2)
       (push-prompt p2
         (cons (take-subcont p2
                 (begin
                   (take-subcont p2
                     (lambda (k3) (push-prompt p2 (push-subcont k3 '()))))
                   (try a
                     (- (let ((p0 (new-prompt)))
                          (push-prompt p0 (abort-to p0 5)))
                        3)
                     (lambda (x) x))))
               '(8 2))))
     (f0))))
