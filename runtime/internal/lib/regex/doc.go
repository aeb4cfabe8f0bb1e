package regex
