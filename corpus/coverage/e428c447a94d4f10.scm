;; expect: 6
;; output: "6"
(let ((p (new-prompt)))
  (let ((p (new-prompt)))
    (let ((p (new-prompt)))
      (push-prompt p
        (abort-to p
          (push-prompt p
            (let ((x 6))
              (abort-to p
                (begin
                  (lambda (x2) (begin (display x2) x2))
                  (string-append)
                  (display x)
                  '(3 3)
                  6)))))))))
