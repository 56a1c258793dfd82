;; expect: error
((lambda (p0)
   (push-prompt p0
     (abort-to (try a (new-prompt) (lambda (w) p0)) (list (new-prompt)))))
 (new-prompt))
