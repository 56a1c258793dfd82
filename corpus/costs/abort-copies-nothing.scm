;; expect: done
;; scapi copies no word, however many frames the abort discards.
(define n 100)
(define p (new-prompt))
(define (down i) (if (zero? i) (abort-to p 'done) (add1 (down (sub1 i)))))
(push-prompt p (down n))
