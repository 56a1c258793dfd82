;; expect: done
;; A call in each kind of tail position: the depth does not depend on n.
(define n 20)
(define (ping i) (cond ((zero? i) 'done) (else (let ((j (sub1 i))) (void) (pong j 'unused)))))
(define (pong i unused) (when #t (and #t (or #f (ping i)))))
(ping n)
