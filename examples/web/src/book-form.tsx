import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { type SubmitEvent, useState } from "react";
import { api } from "./api";
import { Genre, isDeclaredFailure, type StandardIssue } from "./client";
import { createBookMutation, listAuthorsQuery, listBooksQueryKey } from "./client/query";
import { BookInput } from "./client/validators";

export function BookForm() {
  const [token, setToken] = useState("");
  const [issues, setIssues] = useState<StandardIssue[]>([]);
  const cache = useQueryClient();
  const authors = useQuery(listAuthorsQuery(api));
  const { mutate, error, isPending } = useMutation({
    ...createBookMutation({ ...api, auth: { bearer: token } }),
    onSuccess: () => cache.invalidateQueries({ queryKey: listBooksQueryKey() }),
  });

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = event.currentTarget;
    const { title, genre, authorId, price } = Object.fromEntries(new FormData(form));
    const draft = { title, genre, authorId: Number(authorId), price: price ? Number(price) : undefined };
    const checked = BookInput["~standard"].validate(draft);
    setIssues(checked.issues ?? []);
    if (!checked.issues) mutate({ body: checked.value }, { onSuccess: () => form.reset() });
  }

  const issueAt = (name: keyof BookInput) => {
    const issue = issues.find(({ path }) => path[0] === name);
    return issue && <em role="alert">This {issue.message}</em>;
  };

  return (
    <form onSubmit={submit} noValidate>
      <h2>Add a book</h2>
      <label>
        Title <input name="title" /> {issueAt("title")}
      </label>
      <label>
        Author
        <select name="authorId">
          {authors.data?.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </select>
        {issueAt("authorId")}
      </label>
      <label>
        Genre
        <select name="genre">
          {Object.values(Genre).map((genre) => (
            <option key={genre}>{genre}</option>
          ))}
        </select>
      </label>
      <label>
        Price <input name="price" type="number" step="0.01" /> {issueAt("price")}
      </label>
      <label>
        Staff token <input type="password" value={token} onChange={({ target }) => setToken(target.value.trim())} />
      </label>
      <button type="submit" disabled={isPending}>
        Add
      </button>
      {error && (
        <p role="alert">{isDeclaredFailure(error) ? (error.body.detail ?? error.body.title) : error.message}</p>
      )}
    </form>
  );
}
