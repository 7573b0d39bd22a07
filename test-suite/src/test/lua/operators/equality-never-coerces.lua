print(1 == "1", 0 == false, nil == false, {} == {}, print == print, "a" == "a", 1 == 1.0)
