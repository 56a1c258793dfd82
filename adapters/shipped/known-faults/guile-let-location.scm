;; expect: 1
;; Guile 3.0.8 gives 0, evaluated or compiled: both returns into the let get the same location for x.
;; needs: reruns-binding reruns-earlier-values set!
(reset (let ((x 1) (y (shift k (k 0) (k 0)))) (let ((old x)) (set! x 0) old)))
