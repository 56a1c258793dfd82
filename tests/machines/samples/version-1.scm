;; The program that version-1.suspension was made for. Its first capture holds every kind of frame.
(define p (new-prompt))
(define q (new-prompt))
(define (countdown i) (if (zero? i) '() (cons i (countdown (sub1 i)))))
(define count (- 0 9223372036854775807 1))
(define data (list (string-append "é" "!") (zero? 0) (zero? 1) (cdr '(a b)) (countdown 2) (newline)))
(display "before ")
(push-prompt q
  (try outer
    (list data
          (push-prompt p
            (try inner
              (throw inner
                (push-prompt q
                  (abort-to q
                    (take-subcont q
                      (try early
                        (throw early 0)
                        (begin
                          (try late (countdown (throw late (take-subcont p (lambda (k) (list (push-subcont k 1) (push-delim-subcont k 2))))) 0)
                               (lambda (i) (set! count (+ count i))))
                          (lambda (unused) (lambda (k) count))))))))
              (lambda (x) (display "after ") x))))
    car))
