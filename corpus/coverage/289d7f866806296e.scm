;; expect: ((28 28) (28 28))
(- (let ((p0 (new-prompt)))
     (push-prompt p0
       (take-subcont p0
         (lambda (k1)
           (* (push-prompt p0
                (push-delim-subcont (begin
                                      (shift-level 3 k2 (list (k2 #t) (k2 1)))
                                      k1)
                  (push-delim-subcont (begin
                                        (shift-level 3 k2 (list (k2 #t) (k2 1)))
                                        k1)
                    5)))
              (push-prompt p0 (push-subcont k1 6)))))))
   2)
