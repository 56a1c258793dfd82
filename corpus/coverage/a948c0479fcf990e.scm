;; expect: error
(let ((p0 (new-prompt))) (take-subcont p0 (take-subcont 0 (zero? 5))))
