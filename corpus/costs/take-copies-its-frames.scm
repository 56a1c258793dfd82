;; expect: done
;; The same escape by take-subcont: scapi copies every frame, though none is used again.
(define n 100)
(define p (new-prompt))
(define (down i) (if (zero? i) (take-subcont p (lambda (k) 'done)) (add1 (down (sub1 i)))))
(push-prompt p (down n))
