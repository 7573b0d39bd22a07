print(loadstring("return " .. ("("):rep(300) .. "1" .. (")"):rep(300), "=parentheses"))
print(loadstring("return " .. ("{"):rep(150) .. ("}"):rep(150)) ~= nil)
