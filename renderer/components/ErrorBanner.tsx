import { Notice } from './Feedback';

export function ErrorBanner({ message }: { message: string }) {
  return (
    <Notice tone="danger" banner>
      {message}
    </Notice>
  );
}
