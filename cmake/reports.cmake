# What the JUnit and HTML reports add to the library.
