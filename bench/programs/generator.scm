;; expect: 2098176
;; A generator: a walk over a binary tree yields its leaves, 1 to 2048, to a loop that adds them up.
(define (yield v) (shift k (cons v k)))
(define (walk low high)
  (if (= low high)
      (yield low)
      (let ((middle (quotient (+ low high) 2)))
        (walk low middle)
        (walk (+ middle 1) high))))
(define (sum next total)
  (if (null? next) total (sum ((cdr next) (void)) (+ total (car next)))))
(sum (reset (walk 1 2048) '()) 0)
