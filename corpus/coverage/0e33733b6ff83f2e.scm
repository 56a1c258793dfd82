;; expect: error
(let ((p (new-prompt)))
  ((lambda (w)
     (push-prompt p
       (+ '(6 83)
          (push-prompt p
            (+ 10
               (take-subcont p
                 (lambda (k) ((abort-to ((lambda (x) x) 2) #f) 6))))))))
   0))
