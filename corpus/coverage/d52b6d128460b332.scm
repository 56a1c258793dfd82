;; expect: error
(let ((p (let* ((p0 (new-prompt)))
           (push-prompt (new-prompt)
             (- 1 5 6 1 9 2 6 7 9 (abort-to p0 (add1 2)))))))
  (push-prompt p (abort-to (abort-to 0 5) 6)))
