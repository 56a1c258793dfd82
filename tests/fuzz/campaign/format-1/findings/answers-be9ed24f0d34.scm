;; found by answers, on subst and env: one gives a value and the other an error
;; from the target shift, at size 13
;; reproduce: lockstep replay findings/answers-be9ed24f0d34.scm --machines subst,env --fault subst/capture-reversed
(list (shift k (k 0)) 0)
