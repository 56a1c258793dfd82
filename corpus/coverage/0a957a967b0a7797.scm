;; expect: #<procedure>
((lambda (a) ((lambda (b) (reset (reset (shift c c)))) (reset (reset a)))) 3)
