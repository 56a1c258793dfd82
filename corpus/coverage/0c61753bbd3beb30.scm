;; expect: error
(let ((a (new-prompt)))
  (push-prompt a
    (define p0 (new-prompt))
    (push-prompt p0
      (take-subcont (push-prompt p0 p0)
        (push-prompt a (reset (reset-level 2 a)))))))
