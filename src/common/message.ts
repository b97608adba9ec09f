/** What an answer tells its user. Its text is a `Wording` until an entrance renders it. */
export interface Message<Text = string> {
  level: 'success' | 'info' | 'warning' | 'error';
  text: Text;
}
