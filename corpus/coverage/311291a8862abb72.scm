;; expect: #<procedure>
(lambda (a) a)
