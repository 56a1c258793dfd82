;; expect: (5 9 11 5 7 5)
;; output: "((#f 0 5) 2 1)"
(define p0 (new-prompt))
(let ()
  (define p1 (new-prompt))
  ((lambda (x2 f3 x4)
     (append (append (f3 '()) (list (begin (display x2) 5))) x4))
   '((#f 0 5) 2 1)
   reverse
   ((lambda (p2)
      ((lambda (k3)
         (push-delim-subcont k3
           (take-subcont p2
             (lambda (k4)
               (append (let ((p5 (new-prompt)))
                         (push-prompt p5
                           (append (take-subcont p5
                                     (lambda (k6)
                                       (push-prompt p5 (push-subcont k6 '(9)))))
                                   (push-delim-subcont k4 6))))
                       (append '() (push-delim-subcont k3 (add1 1))))))))
       (push-prompt p2 (cons (+ 5 (take-subcont p2 (lambda (k3) k3))) '(5)))))
    (new-prompt))))
