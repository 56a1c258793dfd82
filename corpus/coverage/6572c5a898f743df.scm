;; expect: error
(throw a
  ((try b
     (try a
       5
       (lambda (a)
         (lambda (b)
           (let* ((c 0)
                  (d (throw a
                       (try c
                         (try a
                           (try b (throw a (throw b 1)) a)
                           (lambda (d)
                             (throw b (try b (try b (begin c a d) <=) b))))
                         (lambda (d)
                           (try a
                             (let* ((a d) (f a)) "c")
                             (lambda (e) (lambda (f c h) (try b h c))))))))
                  (e 0))
             c))))
     5)
   (try b
     (if (let ((a (lambda (a) (throw a a)))
               (b (lambda (a)
                    (throw c
                      (> (lambda (b)
                           (throw a
                             (unless (if (throw a "e") a)
                               (try b #f (lambda (c) (lambda (d e) d))))))
                         a
                         a)))))
           (try a
             (throw b
               (lambda (c)
                 (cdr (throw c (throw b (throw b (throw b (throw c c))))))
                 c))
             (lambda (c)
               (null? (throw b
                        (try a
                          (try b
                            (throw a
                              (throw b
                                (throw b
                                  (throw a
                                    (zero?
                                     (throw b
                                       (let ()
                                         (define d (cond (d c)))
                                         (throw b a))))))))
                            b)
                          b))))))
         9
         #t)
     '(5))))
