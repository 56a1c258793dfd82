;; expect: error
(abort-to (control c
            (c ((let/cc c 0)
                (begin
                  (let ()
                    (define p0 (new-prompt))
                    (push-prompt p0
                      (take-subcont (shift-level 2 c (c p0))
                        (push-prompt p0
                          (reset (reset-level 2 (lambda (x0) 0)))))))
                  0))))
  5)
