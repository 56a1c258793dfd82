;; expect: error
(throw b
  (car (push-subcont (let deep ((w 3))
                       (if (zero? w)
                           (let/cc a
                             (push-subcont (let/cc a 0)
                               (display (map a '(9 8)))))
                           (car (list (deep (- w 1))))))
         '(#t #t))))
