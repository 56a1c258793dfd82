;; expect: #<void>
;; output: "00"
;; Compiled by Guile 3.0.8, the second call finds x as the first one left it.
;; needs: reruns-earlier-values reruns-operand set!
((lambda (x y) (set! x (display x))) 0 (shift k (k (k 0))))
