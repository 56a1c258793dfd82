;; expect: error
;; output: "(3 1 4)#<prompt>(5 6 5 -8)"
(begin
  (display (begin
             (display (let () (define x0 2) (append '() (cons 3 '(1 4)))))
             (display (new-prompt))
             (append (cons 5 '(6)) '(5 -8))))
  (begin
    (- (map 0
            ((new-prompt)
             0
             0
             (shift c
               (begin
                 (c (abort-to 0
                      ((new-prompt)
                       (let ((p0 (new-prompt)))
                         (push-prompt p0
                           (take-subcont p0
                             (lambda (k1)
                               (push-prompt p0
                                 (push-subcont (new-prompt) 4)))))))))
                 (c (abort-to 0
                      ((new-prompt)
                       (let ((p0 (new-prompt)))
                         (push-prompt p0
                           (take-subcont p0
                             (lambda (k1)
                               (push-prompt p0
                                 (push-subcont (new-prompt) 4))))))))))))))
    (cons (throw a 9) 0))
  (let ((x0 (append '() '()))) x0))
