;; expect: (((() ((8 (2 1 0) a)) ((e)) ()) ((8 (2 1 0) a)) ((e)) ()) 5 (1))
;; output: "66"
(letrec ((p (new-prompt)))
  (let ((y (push-prompt p
             (list (take-subcont p (lambda (p) p))
                   (let ((p (list '(8 (2 1 0) a)))) p)
                   (list '(e))
                   (begin (display 6) '())))))
    (push-prompt p
      ((lambda (z)
         (list (push-subcont y
                 (try a
                   (try a
                     (push-subcont y (push-subcont (cdr z) (car z)))
                     (lambda (z) z))
                   (lambda (z) (cons z (abort-to p z)))))
               5
               (cons (push-prompt p (push-delim-subcont (cdr z) 1)) (car z))))
       (push-prompt p (take-subcont p (lambda (y) (cons '() y))))))))
