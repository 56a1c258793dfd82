;; expect: 0
;; output: "abababababab"
;; Two coroutines take turns above n frames. What scapi copies does not depend on n.
(define n 100)
(define p (new-prompt))
(define (coroutine name) (display name) (take-subcont p (lambda (k) k)) (coroutine name))
(define (switch next other turns)
  (if (zero? turns) 0 (switch other (push-delim-subcont next (void)) (sub1 turns))))
(define (down i)
  (if (zero? i)
      (switch (push-prompt p (coroutine "a")) (push-prompt p (coroutine "b")) 10)
      (* 1 (down (sub1 i)))))
(down n)
