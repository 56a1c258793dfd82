;; expect: #<prompt>
(let ((p (new-prompt)))
  (push-prompt p 1)
  (let ((p0 (new-prompt))) (push-prompt p0 (abort-to p0 (new-prompt)))))
