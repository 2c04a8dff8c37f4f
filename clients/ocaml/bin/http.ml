(* Posts a request, with curl. *)

let with_temporary_file (use : string -> 'a) : 'a =
  let file = Filename.temp_file "inhabit" ".json" in
  Fun.protect ~finally:(fun () -> Misc.remove_file file) (fun () -> use file)

let write (file : string) (text : string) : unit =
  let out = open_out_bin file in
  Fun.protect ~finally:(fun () -> close_out out) (fun () -> output_string out text)

let read (file : string) : string =
  let input = open_in_bin file in
  Fun.protect ~finally:(fun () -> close_in input) (fun () -> really_input_string input (in_channel_length input))

(* A refusal has a JSON body too, so the status is not needed. curl tries again on a 503. *)
let ask ~(seconds : int) ~(server : string) (request : Json.t) : (Json.t, string) result =
  with_temporary_file @@ fun body ->
  with_temporary_file @@ fun answer ->
  write body (Json.to_string request);
  let url = server ^ if String.ends_with ~suffix:"/" server then "check" else "/check" in
  let patience = [ "--retry"; "3"; "--connect-timeout"; "10"; "--max-time"; string_of_int seconds ] in
  let content = [ "-H"; "Content-Type: application/json"; "--data-binary"; "@" ^ body ] in
  let args = patience @ content @ [ "-sS"; "-o"; answer; "--url"; url ] in
  if Sys.command (Filename.quote_command "curl" args) <> 0 then Error ("no answer from " ^ server)
  else
    match Json.of_string (read answer) with
    | Some json -> Ok json
    | None -> failwith ("the answer from " ^ server ^ " is not JSON")
