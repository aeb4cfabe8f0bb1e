[inputs | select(.level == "error" or .request.ms >= 1000)
  | {id, message, route: "\(.request.method | ascii_upcase) \(.request.path)", tags, user: (.user // "anonymous")}]
| .[], "\(length) selected"
